-- Error rates that other programs measured: the rows that take a second or two.
local published = require "published"
local t = require "support"

local QUICK = { 2, 6, 8, 15, 23, 24, 26, 29, 31, 35, 36, 41, 47 }

for _, index in ipairs(QUICK) do
  local row = published.rows[index]
  t.test(row.text, function()
    local ratio, excess = published.measure(row, row.options.list > 1 and 150 or 1500)
    assert(excess < 3, ("our FER is %.2f times the row's"):format(ratio))
  end)
end

t.test("the comparison notices 0.1 dB", function()
  for _, index in ipairs { 2, 6, 36 } do
    for _, shift in ipairs { -0.1, 0.1 } do
      local row = setmetatable({ at = published.rows[index].at + shift }, { __index = published.rows[index] })
      assert(select(2, published.measure(row, 3000)) > 3, row.text)
    end
  end
end)

t.finish()
