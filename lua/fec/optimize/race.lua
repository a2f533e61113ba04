-- Finding the best of several codes with few frames.
--
-- All of them decode the same frames, so two codes differ only in the frames that one gets wrong and the other does
-- not. Each round doubles the frames, after dropping the codes that are clearly behind, and then the worst of the
-- rest as far as the budget demands.
local core = require "fec.core"
local log = require "fec.log"
local simulate = require "fec.simulate"
local util = require "fec.util"

local FIRST_FRAMES = 256
local CLEAR_LEAD = 2.5 -- standard deviations

---@class fec.Candidate
---@field code fec.Code
---@field name string
---@field recipe fec.Recipe
---@field point fec.Point? its latest measurement
---@field failures table[]?

---@class fec.Search
---@field scheme fec.Scheme
---@field point fec.OperatingPoint
---@field store fec.Store
---@field seed integer of the current race
---@field enough integer the leader's errors at which a race ends
---@field spent integer frames

---By how many standard deviations the second has more errors than the first.
---@param first fec.Candidate
---@param second fec.Candidate
---@return number
local function lead(first, second)
  local wrong, shared = util.set(util.map(first.failures, function(failure) return failure.frame end)), 0
  for _, failure in ipairs(second.failures) do shared = shared + (wrong[failure.frame] and 1 or 0) end
  return (second.point.errors - first.point.errors) / math.sqrt(math.max(1, first.point.errors + second.point.errors - 2 * shared))
end

---@param search fec.Search
---@param candidate fec.Candidate
---@param frames integer
local function measure(search, candidate, frames)
  local point, _, failures = simulate.point {
    code = candidate.code, point = search.point, seed = search.seed, label = "search: " .. candidate.name, purpose = "search",
    rule = { frames = frames, errors = math.maxinteger, seconds = math.huge }, store = search.store, keep_failures = true,
  }
  if core.interrupted() then error("the search was interrupted; the next run continues from the store", 0) end
  candidate.point, candidate.failures = point, failures
end

---Of equals the earlier wins, so the one to beat should be first.
---@param search fec.Search
---@param candidates fec.Candidate[]
---@param budget number frames in all
---@param title string
---@return fec.Candidate winner
---@return number lead over the first candidate, in standard deviations; infinite if that was dropped
return function(search, candidates, budget, title)
  local alive, frames, spent, done, places = util.join(candidates), FIRST_FRAMES, 0, 0, {}
  for i, candidate in ipairs(candidates) do places[candidate] = i end
  search.seed = search.seed + 1 -- fresh frames, on which no earlier winner has had luck
  while true do
    for _, candidate in ipairs(alive) do measure(search, candidate, frames) end
    spent, done = spent + #alive * (frames - done), frames
    table.sort(alive, function(a, b)
      return a.point.errors < b.point.errors or (a.point.errors == b.point.errors and places[a] < places[b])
    end)
    local leader = alive[1]
    log.status(function() return ("%s: %d left after %d frames; %s has FER %.2e"):format(title, #alive, frames, leader.name, leader.point.fer) end)
    alive = util.map(alive, function(candidate) return lead(leader, candidate) < CLEAR_LEAD and candidate or nil end)
    -- Keeping m codes and then halving them costs about m x frames in each of log2(m) rounds.
    while #alive > 2 and #alive * frames * math.log(#alive, 2) > budget - spent do alive[#alive] = nil end
    frames = math.min(2 * frames, frames + math.floor((budget - spent) / #alive))
    if #alive == 1 or leader.point.errors >= search.enough or frames < 1.2 * done or leader.point.frames < done then break end
  end
  search.spent = search.spent + spent
  local winner, margin = alive[1], math.huge
  for _, candidate in ipairs(alive) do
    if places[candidate] == 1 then margin = lead(winner, candidate) end
  end
  log.line("%s: %s, FER %.2e (%d errors, %d of them ML; %d tried)", title, winner.name, winner.point.fer, winner.point.errors,
    winner.point.ml_errors, #candidates)
  return winner, margin
end
