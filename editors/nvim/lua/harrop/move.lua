-- Moves the current file. Neovim's own commands do not tell a server, so the imports would break.
local M = {}

local harrop = require("harrop")

---@param typed string A file or a folder.
function M.move(typed)
  local client, from, to = harrop.client(0), vim.api.nvim_buf_get_name(0), harrop.path(typed)
  to = vim.fn.isdirectory(to) == 1 and vim.fs.joinpath(to, vim.fs.basename(from)) or to
  if not client or vim.fn.filereadable(from) == 0 then
    return harrop.fail(client and "write the buffer to a file first" or "no server runs for this buffer")
  elseif #vim.fn.getftype(to) > 0 then
    return harrop.fail(to .. " exists")
  end
  local files = { { oldUri = vim.uri_from_fname(from), newUri = vim.uri_from_fname(to) } }
  client:request("workspace/willRenameFiles", { files = files }, function(err, edit)
    if err then
      return harrop.fail(err.message)
    end
    if edit then
      vim.lsp.util.apply_workspace_edit(edit, harrop.encoding(client))
    end
    vim.lsp.util.rename(from, to)
  end, 0)
end

return M
