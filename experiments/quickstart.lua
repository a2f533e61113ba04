-- Polar against BMERA codes, without and with a list.
local fec = require "fec"

local polar = fec.scheme { codec = "polar", n = 1024, k = 512, design = fec.design.ga() }
local bmera = polar:with { codec = "bmera-closed", design = fec.design.bec() }

local curves = fec.sweep {
  polar, bmera, polar:with { list = 4 }, bmera:with { list = 4 },
  ebn0 = fec.range(1, 2.5, 0.25),
  errors = 50,
  floor = 1e-3,
}

fec.plot { curves, output = { "quickstart.pdf", "quickstart.png" } }
