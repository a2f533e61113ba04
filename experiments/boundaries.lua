-- BMERA's open boundary against the closed one. They have the same bit-channels, and so the same design.
local fec = require "fec"

local closed = fec.scheme { codec = "bmera-closed", n = 256, k = 128 }
local open = closed:with { codec = "bmera-open" }
local list = { list = 8, arithmetic = "maxlog16" }

local curves = fec.sweep {
  closed:with { label = "Closed, SC" },
  open:with { label = "Open, SC" },
  closed:with(list):with { label = "Closed, list 8" },
  open:with(list):with { label = "Open, list 8" },
  ebn0 = { 1, 1.5 },
  target = 1e-3,
  errors = 300,
  frames = 400000,
}

fec.plot { curves, output = { "boundaries.pdf", "boundaries.png" } }
fec.compare { curves, fer = { 1e-2, 1e-3 } }
