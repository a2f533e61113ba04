-- Searches for the best (1024,512) codes for list 32 at Eb/N0 = 1.75 dB, with equal effort for BMERA and polar,
-- and saves them in the output folder. experiments/codes/ has what this found. Arguments name some of the four.
local fec = require "fec"

local plain = fec.scheme { codec = "bmera-closed", n = 1024, k = 512, list = 32, arithmetic = "maxlog16" }
local searches = {
  bmera_1024_512 = { plain },
  bmera_1024_512_aided = { plain, crc = true, dynamic = true },
  polar_1024_512 = { plain:with { codec = "polar" } },
  polar_1024_512_aided = { plain:with { codec = "polar" }, crc = true, dynamic = true },
}

local names = #arg > 0 and arg
  or { "bmera_1024_512", "bmera_1024_512_aided", "polar_1024_512", "polar_1024_512_aided" }
for _, name in ipairs(names) do
  local search = searches[name] or error("no search is called " .. name)
  search.ebn0, search.effort = 1.75, 0.5
  local best, report = fec.optimize(search)
  best:code():save(fec.out(name .. ".json"))
  print(
    ("%s: FER %.2e (%d errors in %d frames)"):format(
      name,
      report.point.fer,
      report.point.errors,
      report.point.frames
    )
  )
end
