-- Figure 3 of Prinz and Yuan: 256 symbols of 64-QAM at 3 bits per channel use, designed at Es/N0 = 11 dB.
local fec = require "fec"
local paper = require "paper"

local polar = fec.scheme {
  codec = "polar",
  n = 1536,
  k = 768,
  design = fec.design.ga { esn0 = 11 },
  modem = { "qam", size = 64, labels = "sp" },
}
local bmera = polar:with { codec = "bmera-closed", design = fec.design.bec { esn0 = 11 } }

local curves = fec.sweep {
  paper.schemes(polar, bmera),
  esn0 = { 10, 10.25 },
  target = 1e-4,
  errors = 100,
  frames = 500000,
  figure = { output = { "paper_qam.pdf", "paper_qam.png" }, styles = paper.styles, yrange = { 1e-5, 1 } },
}

paper.print_gains(curves)
