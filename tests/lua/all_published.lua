-- Every published row, which takes minutes. test_published.lua has the quick ones.
--   build/fecbench run tests/lua/all_published.lua --quiet --out build/scratch/published --store build/published.db
local published = require "published"
local t = require "support"

for _, row in ipairs(published.rows) do
  t.test(row.text, function()
    local ratio, excess, point = published.measure(row, math.min(row.errors, 200))
    print(
      ("      ours %.2e (%d errors): %.2f times, %.1f deviations beyond the slack"):format(
        point.fer,
        point.errors,
        ratio,
        excess
      )
    )
    assert(excess < 3)
  end)
end

t.finish()
