-- Reading the store as points and curves.
local check = require "fec.check"
local core = require "fec.core"
local curve = require "fec.curve"
local plan = require "fec.plan"
local store = require "fec.store"
local util = require "fec.util"

local browse = {}

---@class fec.Stored
---@field id integer
---@field curve string
---@field label string
---@field script string
---@field purpose "sweep"|"search"
---@field seed integer
---@field settings table
---@field builds table
---@field updated string
---@field point fec.Point

---@param db fec.Store
---@param text any
---@return table
local function decoded(db, text)
  return type(text) == "string" and core.json_decode(text)
    or check.fail("the store %s is damaged: a row is not JSON", db.path)
end

---Each use of a point with its furthest counts, the oldest first.
---@param db fec.Store
---@param filter { label?: string, script?: string, searches?: boolean }
---@return fec.Stored[]
function browse.rows(db, filter)
  local rows = db:query(
    [[SELECT points.id, plan_id, builds, updated, curve, label, script, purpose, settings, seed, at,
      frames, errors, bit_errors, ml_errors, list_losses, seconds
    FROM uses JOIN points ON points.id = uses.point JOIN tallies ON tallies.point = points.id
    WHERE frames = (SELECT max(frames) FROM tallies WHERE point = points.id) AND (?1 IS NULL OR label = ?1)
      AND (?2 IS NULL OR script = ?2 OR substr(script, -length(?2) - 1) = '/' || ?2) AND (?3 OR purpose = 'sweep')
    ORDER BY uses.id]],
    filter.label,
    filter.script,
    filter.searches or false
  )
  return util.map(rows, function(row)
    local tally, settings = { plan_id = row.plan_id }, decoded(db, row.settings)
    for _, key in ipairs { "frames", "errors", "bit_errors", "ml_errors", "list_losses", "seconds" } do
      tally[key] = row[key]
    end
    return {
      id = row.id,
      curve = row.curve,
      label = row.label,
      script = row.script,
      purpose = row.purpose,
      seed = row.seed,
      settings = settings,
      builds = decoded(db, row.builds),
      updated = row.updated,
      point = curve.point(decoded(db, row.at), tally, settings.k),
    }
  end)
end

---@param db fec.Store
---@param id integer
---@return fec.Plan
function browse.plan(db, id) return decoded(db, db:query("SELECT plan FROM points WHERE id = ?", id)[1].plan) end

---Stored curves, without simulating. Where a point was run under several builds, the last one used is taken.
---@param options? { store?: string, label?: string, script?: string }
---@return fec.Curve[]
function browse.curves(options)
  options = check.options(options or {}, "fec.load_results", { "store", "label", "script" })
  local db = store.open(options.store and check.path(options.store, "store") or store.default_path())
  local curves, by_id, places = {}, {}, {}
  for _, row in
    ipairs(browse.rows(db, {
      label = options.label and check.text(options.label, "label"),
      script = options.script and check.path(options.script, "script"),
    }))
  do
    if not by_id[row.curve] then
      by_id[row.curve], places[row.curve] =
        curve.new { kind = "simulation", axis = row.point.axis, seed = row.seed }, {}
      curves[#curves + 1] = by_id[row.curve]
    end
    local own, place = by_id[row.curve], places[row.curve]
    place[row.point.value] = place[row.point.value] or #own.points + 1
    row.point.info = plan.info(browse.plan(db, row.id))
    own.label, own.settings, own.points[place[row.point.value]] = row.label, row.settings, row.point
  end
  for _, own in ipairs(curves) do
    table.sort(own.points, function(a, b) return a.value < b.value end)
  end
  return curves
end

return browse
