-- The codes that search.lua found, against the paper's designs and the limit: (1024,512), list 32.
local fec = require "fec"

local polar = fec.scheme { codec = "polar", n = 1024, k = 512, list = 32, arithmetic = "maxlog16" }

---@param name string
---@param label string
---@return fec.Scheme
local function found(name, label)
  return fec.load_code(fec.beside("codes/" .. name .. ".json")).scheme:with { label = label }
end

local curves = fec.sweep {
  polar:with { label = "Polar, paper's design" },
  polar:with { label = "BMERA, paper's design", codec = "bmera-closed" },
  found("polar_1024_512", "Polar, searched"),
  found("bmera_1024_512", "BMERA, searched"),
  found("polar_1024_512_aided", "Polar, searched, aided"),
  found("bmera_1024_512_aided", "BMERA, searched, aided"),
  ebn0 = { 1, 1.25 },
  target = 1e-3,
  errors = 200,
  frames = 700000,
}
local limit = fec.bound.meta_converse { polar, ebn0 = fec.range(0.8, 1.5, 0.05) }

fec.plot { curves, limit, styles = require("paper").styles, output = { "best_codes.pdf", "best_codes.png" } }
fec.compare { curves, fer = 1e-3, bound = limit, output = "best_codes.md" }
