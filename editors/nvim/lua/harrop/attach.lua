-- Fits Neovim's own diagnostics, completion and lenses to Harrop.
local M = {}

local LENS_DELAY_MS = 150

---How often each buffer has asked for its lenses.
---@type table<integer, integer>
local asked = {}

---A hint is a label that the text shows already. Otherwise diagnostics look as the user has chosen.
---@param client vim.lsp.Client
function M.hide_hints(client)
  local options = {}
  for _, way in ipairs({ "underline", "signs", "virtual_text", "virtual_lines" }) do
    options[way] = function(namespace, buffer)
      local chosen = vim.tbl_get(vim.diagnostic.config() or {}, way)
      if type(chosen) == "function" then
        chosen = chosen(namespace, buffer)
      end
      local above_hints = { severity = { min = vim.diagnostic.severity.INFO } }
      return chosen and vim.tbl_extend("keep", type(chosen) == "table" and chosen or {}, above_hints) or false
    end
  end
  vim.diagnostic.config(options, vim.lsp.diagnostic.get_namespace(client.id))
end

---Makes Neovim expand snippets. Only the first such call counts, so the user's own gets its turn before.
---@param client vim.lsp.Client
---@param buffer integer
function M.enable_snippets(client, buffer)
  vim.schedule(function()
    if require("harrop").client(buffer) == client then
      vim.lsp.completion.enable(true, client.id, buffer)
    end
  end)
end

---Neovim ends a completion's edit at the cursor, which would leave a `?` behind it.
---@param client vim.lsp.Client
function M.drop_filled_hole(client)
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  local is_ours = vim.tbl_get(vim.v.completed_item, "user_data", "nvim", "lsp", "client_id") == client.id
  if is_ours and vim.api.nvim_get_current_line():sub(column + 1, column + 1) == "?" then
    vim.api.nvim_buf_set_text(0, row, column, row, column + 1, {})
  end
end

---Neovim 0.12 keeps the lenses up to date itself, once they are enabled.
M.has_own_lenses = vim.fn.has("nvim-0.12") == 1

---Waits for the part of attaching that Neovim schedules.
---Otherwise Neovim asks twice, and never resolves the lenses of the second answer.
---@param buffer integer
function M.enable_lenses(buffer)
  vim.schedule(vim.schedule_wrap(function()
    if vim.api.nvim_buf_is_loaded(buffer) then
      vim.lsp.codelens.enable(true, { bufnr = buffer })
    end
  end))
end

---For Neovim 0.11, once typing pauses.
---`vim.lsp.codelens.refresh` would drop the call while earlier lenses are still being resolved.
---@param client vim.lsp.Client
---@param buffer integer
function M.refresh_lenses(client, buffer)
  local turn = (asked[buffer] or 0) + 1
  asked[buffer] = turn
  vim.defer_fn(function()
    if asked[buffer] == turn and require("harrop").client(buffer) == client then
      local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
      ---@diagnostic disable-next-line: deprecated (only from 0.12 on)
      client:request("textDocument/codeLens", params, vim.lsp.codelens.on_codelens, buffer)
    end
  end, LENS_DELAY_MS)
end

return M
