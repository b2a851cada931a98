-- Writes the proof at the cursor to a file.
local M = {}

local EXTENSIONS = { latex = "tex", svg = "svg", json = "json" }

---@param message string
local function fail(message)
  vim.notify("Harrop: " .. message, vim.log.levels.ERROR)
end

---@param format string
---@param path? string By default the theorem's name, beside the file.
---@param overwrite boolean
function M.export(format, path, overwrite)
  local client = require("harrop").client(0)
  if not client or not EXTENSIONS[format] then
    return fail(client and "the formats are latex, svg and json" or "no server runs for this buffer")
  end
  local folder = vim.fs.dirname(vim.api.nvim_buf_get_name(0))
  local place = vim.lsp.util.make_position_params(0, require("harrop").encoding(client))
  local params = vim.tbl_extend("error", place, { format = format })
  client:request("harrop/export", params, function(err, result)
    if err then
      return fail(err.message)
    end
    local target = path and vim.fs.normalize(path) or vim.fs.joinpath(folder, result.name .. "." .. EXTENSIONS[format])
    if vim.fn.getftype(target) ~= "" and not overwrite then
      return fail(target .. " exists; use :HarropExport! to replace it")
    end
    local written = pcall(vim.fn.writefile, vim.split(result.text, "\n"), target, "b")
    if not written then
      return fail("cannot write " .. target)
    end
    vim.notify("Harrop: wrote " .. target)
  end, 0)
end

return M
