-- The rows of tests/data/error-rates.csv, as schemes and as a test of agreement.
local fec = require "fec"
local t = require "support"

local published = { rows = {} }

local function design_of(text)
  local name, key, value = text:match "^(%a+) ?(%w*)=?([%d.]*)$"
  return fec.design[name](key ~= "" and { [key] = tonumber(value) } or nil)
end

for number, line in ipairs(t.lines "tests/data/error-rates.csv") do
  local cells = {}
  for cell in (line .. ","):gmatch "([^,]*)," do
    cells[#cells + 1] = tonumber(cell) or cell
  end
  local source, codec, n, k, list, crc, arithmetic, design, modem, axis, at, frames, errors = table.unpack(cells)
  if number > 1 then
    local labels = modem:match "^qam 64 (%a+)$"
    published.rows[number - 1] = {
      text = line,
      source = source,
      axis = axis,
      at = at,
      frames = frames,
      errors = errors,
      fer = errors / frames,
      -- Variants of GA, and of a multilevel design, give slightly different codes.
      slack = labels and 0.2 or design == "ga" and 0.15 or 0,
      options = {
        codec = codec,
        n = n,
        k = k,
        list = tonumber(tostring(list):match "%d+"),
        adaptive = tostring(list):find "adaptive" ~= nil,
        crc = crc ~= "" and crc,
        arithmetic = arithmetic == "exact" and "exact" or "maxlog16",
        design = design_of(design),
        modem = labels and { "qam", size = 64, labels = labels },
        channel = axis == "erasure" and "bec",
      },
    }
  end
end

-- Returns our FER over the row's, and how far beyond the slack that is, in standard deviations of both counts.
function published.measure(row, errors, frames)
  local point =
    fec.sweep { fec.scheme(row.options), [row.axis] = row.at, errors = errors, frames = frames }[1].points[1]
  local ratio = point.fer / row.fer
  local deviation = math.sqrt((1 - point.fer) / point.errors + (1 - row.fer) / row.errors)
  return ratio, math.max(0, math.abs(math.log(ratio)) - math.log(1 + row.slack)) / deviation, point
end

return published
