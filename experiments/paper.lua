-- What the two figures of Prinz and Yuan share: the six schemes, their look, and the table of gains.
-- The paper names neither its list size nor its CRC; list 32 and CRC-16 are our choice.
local fec = require "fec"

local paper = {}

---SC, list 32, and list 32 with a CRC, each for both codes. The lists are max-log, which is three times as fast
---as exact. With the CRC the list is adaptive, which adds about one wrong frame in 2^16 that SC gets wrong.
---@param polar fec.Scheme
---@param bmera fec.Scheme
---@return fec.Scheme[]
function paper.schemes(polar, bmera)
  local list = { list = 32, arithmetic = "maxlog16" }
  local aided = { list = 32, arithmetic = "maxlog16", crc = "crc16", adaptive = true }
  return {
    polar:with { label = "Polar, SC" },
    bmera:with { label = "BMERA, SC" },
    polar:with(list):with { label = "Polar, list 32" },
    bmera:with(list):with { label = "BMERA, list 32" },
    polar:with(aided):with { label = "Polar, list 32, CRC-16" },
    bmera:with(aided):with { label = "BMERA, list 32, CRC-16" },
  }
end

-- A colour and a shape for each decoder; polar is dashed with open markers.
paper.styles = {}
for decoder = 1, 3 do
  table.insert(paper.styles, { color = decoder, marker = decoder, dash = 2 })
  table.insert(paper.styles, { color = decoder, marker = decoder + 5, dash = 1 })
end

---Prints BMERA's gain over polar for each decoder.
---@param curves fec.Curve[]
function paper.print_gains(curves)
  for i = 1, #curves, 2 do
    for _, fer in ipairs { 1e-2, 1e-3, 1e-4 } do
      local polar, polar_low, polar_high = fec.required(curves[i], fer)
      local bmera, bmera_low, bmera_high = fec.required(curves[i + 1], fer)
      if polar and bmera then
        local doubt = math.sqrt((polar_high - polar_low) ^ 2 + (bmera_high - bmera_low) ^ 2) / 2
        print(("%s at FER %.0e: gain %.2f +- %.2f dB"):format(curves[i + 1].label, fer, polar - bmera, doubt))
      end
    end
  end
end

return paper
