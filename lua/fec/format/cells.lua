-- Lines of text as a table's rows and cells, whichever separator they have.
local numbers = require "fec.format.numbers"

local cells = {}

---@class fec.Row
---@field [integer] string
---@field line integer
---@field comment boolean

---@param text string
---@return boolean
local function is_comment(text)
  local hashed = text:find "^%s*#" and numbers.uncomment(text) ~= text
  return (hashed or text:find "^%s*%%" or text:find "^%s*//" or text:find "^sep=.$") and true or false
end

---Judges by the last line with data, which is no title. Commas separate only if nothing else does.
---@param lines string[]
---@return string? # nil for runs of spaces
local function separator_of(lines)
  for i = #lines, 1, -1 do
    local bare = lines[i]:gsub('"[^"]*"', "0"):gsub("#.*", "")
    if not is_comment(lines[i]) and bare:find "%d" then
      local trimmed = bare:match "^[%s%[{(]*(.*[^%s%]});,])" or ""
      local spaced = trimmed:find "%S +%S" and numbers.may_be_decimal(trimmed)
      return trimmed:find ";" and ";"
        or trimmed:find "\t" and "\t"
        or not spaced and trimmed:find "," and ","
        or trimmed:find "|" and "|"
        or nil
    end
  end
  return nil
end

---A cell in quotes may hold separators, doubled quotes and line breaks.
---@param input fec.Source
---@param lines string[]
---@param line integer
---@param at integer after the opening quote
---@return string text, integer line, integer at
local function read_quoted(input, lines, line, at)
  local parts, first = {}, line
  while true do
    local text = lines[line] or input:fail_at(first, "a quote is never closed")
    local stop = text:find('"', at, true)
    if not stop then
      parts[#parts + 1], line, at = text:sub(at) .. "\n", line + 1, 1
    elseif text:byte(stop + 1) == 34 then
      parts[#parts + 1], at = text:sub(at, stop), stop + 2
    else
      return table.concat(parts) .. text:sub(at, stop - 1), line, stop + 1
    end
  end
end

---@param text string
---@return string
local function trim(text) return text:match "^%s*(.*%S)" or "" end

---@param input fec.Source
---@param lines string[]
---@return fec.Row[] rows without the empty ones; a comment is one with `comment` set
function cells.read(input, lines)
  local separator, rows, line = separator_of(lines), {}, 1
  local cell_pattern = separator and "^[^" .. separator .. "]*" or "^%S*"
  while lines[line] do
    local row, filled = { line = line, comment = is_comment(lines[line]) }, false
    local at = row.comment and lines[line]:match "^[%s#%%/]*()" or 1
    repeat
      at = lines[line]:match(separator and "^ *()" or "^%s*()", at)
      local quoted
      if lines[line]:byte(at) == 34 and not row.comment then
        quoted, line, at = read_quoted(input, lines, line, at + 1)
      end
      local rest = lines[line]:match(cell_pattern, at)
      row[#row + 1], at = (quoted or "") .. trim(numbers.to_ascii(rest)), at + #rest + 1
      filled = filled or row[#row] ~= ""
    until at > #lines[line]
    if filled then rows[#rows + 1] = row end
    line = line + 1
  end
  return rows
end

---@param cell string
---@return number? # nil for anything but a finite number
function cells.number(cell)
  local value = numbers.value(
    trim((cell:gsub("#.*", ""):gsub("[%[%]{}();]", ""):gsub("^'", ""):gsub("^(%s*[+-]?%d*),", "%1.")))
  )
  return value and math.abs(value) < math.huge and value or nil
end

---@param row fec.Row
---@return string[] # without a comment at its end, and without empty cells there
function cells.content(row)
  local kept = {}
  for _, cell in ipairs(row) do
    if cell:find "^#" and numbers.uncomment(cell) == "" then break end
    kept[#kept + 1] = cell
  end
  while kept[#kept] and not kept[#kept]:find "[^%s%]});]" do
    kept[#kept] = nil
  end
  return kept
end

return cells
