-- Options, and what each Harrop buffer is given.
local M = {}

---@alias harrop.Encoding "utf-8"|"utf-16"|"utf-32"

---@class harrop.Options
---@field cmd? string[] The server's command.
---@field check? "onType"|"onSave" When diagnostics are brought up to date.
---@field spelling? "keep"|"unicode"|"ascii" The spelling that formatting gives to the symbols.
---@field labels? "hint"|"information" How the labels of rules that are no trouble are reported.
---@field format_on_save? boolean
---@field abbreviations? boolean Turn `\to` and the like into symbols.
---@field inlay_hints? boolean Show labels and verdicts in the text.
---@field code_lens? boolean Show what each theorem rests on.

---@type harrop.Options
M.options = { format_on_save = true, abbreviations = true, inlay_hints = true, code_lens = true }

---The Harrop server of a buffer.
---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  local client = vim.lsp.get_clients({ bufnr = buffer, name = "harrop" })[1]
  return client and not client:is_stopped() and client or nil
end

---For a status line. It is empty for a buffer of another type.
---@param buffer? integer By default the current one.
---@return string
function M.status(buffer)
  if vim.bo[buffer or 0].filetype ~= "harrop" then
    return ""
  end
  return M.client(buffer or 0) and "Harrop running" or "Harrop stopped"
end

---Configures the server and enables it.
---@param options? harrop.Options
function M.setup(options)
  M.options = vim.tbl_extend("force", M.options, options or {})
  local settings = { harrop = { check = M.options.check, spelling = M.options.spelling, labels = M.options.labels } }
  vim.lsp.config("harrop", { cmd = M.options.cmd, settings = settings })
  vim.lsp.enable("harrop")
end

---@param client vim.lsp.Client
---@return harrop.Encoding
function M.encoding(client)
  return client.offset_encoding --[[@as harrop.Encoding]]
end

---The program that is configured as the server, unless a function starts it.
---@return string?
function M.program()
  local cmd = vim.tbl_get(vim.lsp, "config", "harrop", "cmd")
  return type(cmd) == "table" and cmd[1] or nil
end

---@param message string
function M.fail(message)
  vim.notify("Harrop: " .. message, vim.log.levels.ERROR)
end

---A file's name as it is typed on the command line, with `%`, `~` and escaped spaces.
---@param typed string
---@return string
function M.path(typed)
  return vim.fn.fnamemodify(vim.fn.expandcmd(typed), ":p")
end

---@param buffer integer
local function warn_if_missing(buffer)
  local program, is_starting = M.program(), #vim.lsp.get_clients({ name = "harrop" }) > 0
  if vim.api.nvim_buf_is_valid(buffer) and not is_starting and program and vim.fn.executable(program) == 0 then
    vim.notify_once("Harrop: the server was not found. See :checkhealth harrop", vim.log.levels.WARN)
  end
end

---Sets up a buffer of the file type, however its server is started.
---@param buffer integer
function M.prepare(buffer)
  local group = vim.api.nvim_create_augroup("harrop.buffer", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  require("harrop.unnamed").adopt(buffer, group)
  ---@param events vim.api.keyset.events|vim.api.keyset.events[]
  ---@param option string?
  ---@param action fun(client: vim.lsp.Client)
  local function on(events, option, action)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      buffer = buffer,
      callback = function()
        local client = M.client(buffer)
        if client and (not option or M.options[option]) then
          action(client)
        end
      end,
    })
  end
  on("LspAttach", "inlay_hints", function()
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end)
  local attach = require("harrop.attach")
  on("LspAttach", nil, function(client)
    client.commands["harrop.reveal"] = require("harrop.places").reveal
    client.commands["harrop.admissible"] = require("harrop.study").ask
    attach.hide_hints(client)
    attach.enable_snippets(client, buffer)
  end)
  on("CompleteDone", nil, attach.drop_filled_hole)
  if attach.has_own_lenses then
    on("LspAttach", "code_lens", function()
      attach.enable_lenses(buffer)
    end)
  else
    on("DiagnosticChanged", "code_lens", function(client)
      attach.refresh_lenses(client, buffer)
    end)
  end
  -- Neovim 0.11 detaches a hidden buffer too late, and then asks for the colours of one that is gone.
  on("BufWipeout", nil, function(client)
    vim.lsp.buf_detach_client(buffer, client.id)
  end)
  on("BufWritePre", "format_on_save", function(client)
    vim.lsp.buf.format({ bufnr = buffer, id = client.id })
  end)
  on({ "TextChangedI", "TextChangedP" }, "abbreviations", function(client)
    require("harrop.abbreviations").expand(client, false)
  end)
  on("InsertLeavePre", "abbreviations", function(client)
    require("harrop.abbreviations").expand(client, true)
  end)
  vim.api.nvim_create_autocmd({ "LspAttach", "LspDetach" }, {
    group = group,
    buffer = buffer,
    callback = function(event)
      require("harrop.server").tell_if_ended(event.data.client_id)
      vim.cmd.redrawstatus({ bang = true })
    end,
  })
  vim.defer_fn(function()
    warn_if_missing(buffer)
  end, 2000)
end

return M
