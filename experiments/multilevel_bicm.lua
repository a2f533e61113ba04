-- Multilevel coding against BICM: 128 symbols of 256-QAM at 4 bits per channel use, with SC and with list 8.
local fec = require "fec"

local multilevel = fec.scheme {
  codec = "bmera-closed",
  n = 1024,
  k = 512,
  arithmetic = "maxlog16",
  modem = { "qam", size = 256, labels = "sp" },
}
local bicm = multilevel:with { modem = { "qam", size = 256, labels = "gray" } }
local aided = { list = 8, crc = "crc8" }

local curves = fec.sweep {
  multilevel:with { label = "Multilevel, SC" },
  bicm:with { label = "BICM, SC" },
  multilevel:with(aided):with { label = "Multilevel, list 8, CRC-8" },
  bicm:with(aided):with { label = "BICM, list 8, CRC-8" },
  esn0 = { 13, 13.5 },
  target = 2e-3,
  frames = 50000,
}

fec.plot {
  curves,
  fec.bound.normal { multilevel, esn0 = fec.range(13, 15, 0.1) },
  output = { "multilevel_bicm.pdf", "multilevel_bicm.png" },
}
fec.compare { curves, fer = 1e-2, baseline = curves[2] }

local code = multilevel:code { esn0 = 14 }
for j, level in ipairs(code.levels) do
  print(("level %d: capacity %.3f, rate %.3f"):format(j - 1, level.capacity, level.rate))
end
