-- Figure 2 of Prinz and Yuan: (1024,512) codes with BPSK, designed at each point.
local fec = require "fec"
local paper = require "paper"

local polar = fec.scheme { codec = "polar", n = 1024, k = 512, design = fec.design.ga() }
local bmera = polar:with { codec = "bmera-closed", design = fec.design.bec() }

local curves = fec.sweep {
  paper.schemes(polar, bmera),
  ebn0 = { 1, 1.25 },
  target = 1e-4,
  errors = 100,
  frames = 700000,
  figure = { output = { "paper_bpsk.pdf", "paper_bpsk.png" }, styles = paper.styles, yrange = { 1e-5, 1 } },
}

paper.print_gains(curves)
