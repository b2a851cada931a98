-- Says when the server has ended, and starts it again.
local M = {}

---The clients whose end needs no message, or has had it.
---@type table<integer, boolean>
local is_told = {}

---For a client that leaves a buffer.
---@param id integer
function M.tell_if_ended(id)
  local client = vim.lsp.get_client_by_id(id)
  if client and client.name == "harrop" and client:is_stopped() and not is_told[id] and vim.v.exiting == vim.NIL then
    is_told[id] = true
    require("harrop").fail("the server has stopped, so nothing is being checked. :HarropRestart starts it")
  end
end

function M.restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = "harrop" })) do
    is_told[client.id] = true
    client:stop(true)
    vim.wait(2000, function()
      return vim.lsp.get_client_by_id(client.id) == nil
    end, 10)
  end
  -- Each way of starting a server waits for this event.
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "harrop" then
      vim.bo[buffer].filetype = "harrop"
    end
  end
end

return M
