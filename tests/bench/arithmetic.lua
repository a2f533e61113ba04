-- What the integer arithmetics cost in Eb/N0 at FER 1e-3. All three decode the same frames.
--   build/fecbench run tests/bench/arithmetic.lua --quiet
local fec = require "fec"
local tables = require "fec.format.tables"

local half = fec.scheme { codec = "polar", n = 1024, k = 512 }
local CASES = { -- a name, the changes, and for each codec a point near FER 3e-3 with the step to about 1e-3
  { "(1024,512), SC", {}, { 2.8, 0.2 }, { 2.4, 0.2 } },
  { "(1024,512), list 8, CRC-16", { list = 8, crc = "crc16" }, { 2.0, 0.2 }, { 1.8, 0.15 } },
  { "(1024,922), SC", { k = 922 }, { 5.4, 0.25 }, { 5.05, 0.25 } },
  { "(16384,8192), SC", { n = 16384, k = 8192 }, { 1.7, 0.1 }, { 1.45, 0.07 } },
  { "64-QAM BICM, SC", { modem = { "qam", size = 64 } }, { 8.3, 0.3 }, { 7.75, 0.25 } },
  {
    "64-QAM multilevel, SC",
    { n = 1536, k = 768, modem = { "qam", size = 64, labels = "sp" } },
    { 6.9, 0.25 },
    { 6.6, 0.2 },
  },
}

local rows = { { "Code", "maxlog16 over exact (dB)", "maxlog8 over maxlog16 (dB)" } }
for _, case in ipairs(CASES) do
  for c, codec in ipairs { "polar", "bmera-closed" } do
    local scheme, start, step, needed =
      half:with(case[2]):with { codec = codec }, case[2 + c][1], case[2 + c][2], {}
    for i, arithmetic in ipairs { "exact", "maxlog16", "maxlog8" } do
      local curve = fec.sweep {
        scheme:with { arithmetic = arithmetic },
        ebn0 = fec.range(start, start + step, step),
        target = 1e-3,
        errors = math.huge,
        frames = tonumber(arg[1] or 100000),
      }[1]
      needed[i] = assert(fec.required(curve, 1e-3))
    end
    rows[#rows + 1] = {
      (c == 1 and "Polar " or "BMERA ") .. case[1],
      ("%.3f"):format(needed[2] - needed[1]),
      ("%.3f"):format(needed[3] - needed[2]),
    }
  end
end
print(tables.markdown(rows))
