-- A buffer without a name has no URI that a server could answer to. It gets one until it is written to a file.
local M = {}

local PREFIX = "untitled://harrop/"

---@param buffer integer
---@return boolean
function M.is_unnamed(buffer)
  return vim.startswith(vim.api.nvim_buf_get_name(buffer), PREFIX)
end

---nvim-lspconfig starts servers for files only.
---@param buffer integer
local function start_for_lspconfig(buffer)
  local configs = package.loaded["lspconfig.configs"]
  local config = configs and vim.tbl_get(rawget(configs, "harrop") or {}, "manager", "config")
  if config then
    vim.lsp.start({ name = "harrop", cmd = config.cmd, settings = config.settings }, { bufnr = buffer })
  end
end

---@param buffer integer
---@param group integer
function M.adopt(buffer, group)
  if vim.api.nvim_buf_get_name(buffer) == "" and vim.bo[buffer].buftype == "" then
    vim.api.nvim_buf_set_name(buffer, PREFIX .. buffer)
  end
  if not M.is_unnamed(buffer) then
    return
  end
  start_for_lspconfig(buffer)
  vim.api.nvim_create_autocmd("BufWriteCmd", {
    group = group,
    pattern = PREFIX .. buffer,
    callback = function()
      vim.notify("Harrop: this buffer has no file yet; use :write NAME.hrp", vim.log.levels.WARN)
    end,
  })
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = group,
    callback = function(event)
      if not M.is_unnamed(event.buf) or event.buf ~= buffer then
        return not vim.api.nvim_buf_is_valid(buffer)
      end
      vim.schedule(function()
        vim.api.nvim_buf_call(buffer, function()
          vim.cmd.saveas({ event.match, bang = true, magic = { file = false }, mods = { silent = true } })
        end)
      end)
      return true
    end,
  })
end

return M
