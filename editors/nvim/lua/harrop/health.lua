-- `:checkhealth harrop`.
local M = {}

function M.check()
  vim.health.start("harrop")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Harrop needs Neovim 0.11 or later")
  end
  local clients = vim.lsp.get_clients({ name = "harrop" })
  local running = clients[1] and clients[1].config.cmd
  local program = type(running) == "table" and running[1] or require("harrop").program() or "harrop"
  if vim.fn.executable(program) == 0 then
    return vim.health.error("the server `" .. program .. "` was not found", {
      "Install it from a wheel, an archive or a checkout, as Harrop's docs/install.md says.",
      'Or give its path: require("harrop").setup({ cmd = { "/path/to/harrop", "lsp" } })',
    })
  end
  local version = vim.trim(vim.system({ program, "--version" }, { text = true }):wait(5000).stdout or "")
  if vim.startswith(version, "harrop ") then
    vim.health.ok(version .. " at " .. vim.fn.exepath(program))
  else
    vim.health.error("`" .. program .. "` does not answer as the Harrop server")
  end
  if #clients > 0 then
    vim.health.ok("the server is running")
  else
    vim.health.info('No server is running. Call require("harrop").setup() and open a .hrp file.')
  end
end

return M
