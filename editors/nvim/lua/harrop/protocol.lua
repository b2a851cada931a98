-- The server's extensions to LSP, which docs/protocol.md describes, and how they are asked.
local M = {}

---@class harrop.Node
---@field mark string
---@field current boolean
---@field blamed? boolean
---@field range? lsp.Range

---@class harrop.Region
---@field line integer
---@field start integer
---@field end integer
---@field node integer From 0.
---@field bar boolean

---@class harrop.Goal
---@field left string[]
---@field conclusions string[] The formulas of the right side.
---@field text string
---@field id? integer Only if it is open.
---@field range? lsp.Range Only in the list of open goals.

---@class harrop.Goals
---@field version integer
---@field name string
---@field have? string
---@field state { kind: string, summary: string, range?: lsp.Range }
---@field error? { message: string, range: lsp.Range }
---@field goals? harrop.Goal[]
---@field count integer
---@field open harrop.Goal[]
---@field openCount integer
---@field tree harrop.Node[]
---@field drawing { lines: string[], regions: harrop.Region[] }
---@field deadEnds? harrop.DeadEnd[]
---@field countermodel? { text: string[] }
---@field refutation? harrop.Refutation

---@class harrop.Refutation
---@field sequent string
---@field worlds string[]
---@field formulas { formula: string, role: string, depth: integer, worlds: integer[] }[]

---@class harrop.DeadEnd
---@field goal? integer Unless it is that of an `auto`.
---@field range lsp.Range
---@field sequent string
---@field countermodel { text: string[] }
---@field reason string
---@field blamed? lsp.Range

---@class harrop.Link
---@field number integer
---@field formula string
---@field from integer[]
---@field reason string
---@field range lsp.Range

---@class harrop.Extraction
---@field name string
---@field range lsp.Range
---@field result? { goal: string, isDisjunct: boolean, chain: harrop.Link[], note?: string, provable?: string }
---@field refusal? { reason: string, range?: lsp.Range }

---@class harrop.Step
---@field text string
---@field title? string
---@field label? string
---@field asks string[]
---@field terms? string[]
---@field goals string[]

---@class harrop.Admissibility
---@field calculus string
---@field note? string
---@field inversions harrop.Finding[]
---@field [string] harrop.Finding Those of identity, weakening, contraction and cut.

---@class harrop.Finding
---@field name string
---@field holds? boolean
---@field summary string
---@field arguments { title: string, claim: string, method: string, groups: { text: string, cases: harrop.Case[] }[] }[]

---@class harrop.Case
---@field title string
---@field drawing string[]

---A position of the cursor, with all that a request about it needs.
---@class harrop.Place
---@field client vim.lsp.Client
---@field buffer integer
---@field window integer
---@field params lsp.TextDocumentPositionParams

---JSON's null is `vim.NIL` in some releases of Neovim, and nil in others.
---@param value any
---@return any
local function without_nulls(value)
  if type(value) == "table" then
    return vim.tbl_map(without_nulls, value)
  end
  if value ~= vim.NIL then
    return value
  end
end

---@param window integer
---@return harrop.Place? place Nil unless a server runs for the window's buffer.
function M.cursor(window)
  local harrop, buffer = require("harrop"), vim.api.nvim_win_get_buf(window)
  local client = harrop.client(buffer)
  if not client then
    return nil
  end
  local params = vim.lsp.util.make_position_params(window, harrop.encoding(client))
  return { client = client, buffer = buffer, window = window, params = params }
end

---@param place harrop.Place
---@param version integer
---@return boolean
function M.is_current(place, version)
  return vim.api.nvim_buf_is_loaded(place.buffer) and vim.lsp.util.buf_versions[place.buffer] == version
end

---@param place harrop.Place
---@param method string
---@param own table The request's own parameters.
---@param handler lsp.Handler
---@return integer? id
function M.request(place, method, own, handler)
  -- Neovim sends any method, but its type lists only the standard ones.
  local name = method --[[@as vim.lsp.protocol.Method.ClientToServer.Request]]
  local _, id = place.client:request(name, vim.tbl_extend("error", place.params, own), handler, place.buffer)
  return id
end

---@param place harrop.Place
---@param method string
---@param own table The request's own parameters.
---@param answered fun(result: any, failure?: string)
---@return fun() cancel After it, no answer is passed on.
function M.ask(place, method, own, answered)
  local is_awaited = true
  local id = M.request(place, method, own, function(err, result)
    if is_awaited and vim.api.nvim_buf_is_loaded(place.buffer) then
      is_awaited = false
      answered(without_nulls(result), err and err.message)
    end
  end)
  return function()
    if is_awaited and id and place.client.requests[id] and not place.client:is_stopped() then
      place.client:cancel_request(id)
    end
    is_awaited = false
  end
end

return M
