-- Writes the proof at the cursor to a file.
local M = {}

local harrop = require("harrop")
local protocol = require("harrop.protocol")

local FORMATS = { "latex", "svg", "json", "tikz", "appendix" }
local EXTENSIONS = { latex = "tex", svg = "svg", json = "json", tikz = "tex", appendix = "tex" }

---Either part may be left out. The format then follows the file's extension, and is otherwise LaTeX.
---@param arguments string
---@return string? format
---@return string? path
local function parse(arguments)
  local first = arguments:match("%S+") or ""
  local rest = vim.trim(vim.trim(arguments):sub(#first + 1))
  if first == "" or EXTENSIONS[first] then
    return first == "" and "latex" or first, rest ~= "" and harrop.path(rest) or nil
  end
  local path = harrop.path(vim.trim(arguments))
  for _, format in ipairs(FORMATS) do
    if vim.endswith(path, "." .. EXTENSIONS[format]) and (rest == "" or first:find("[\\/]")) then
      return format, path
    end
  end
  return nil, nil
end

---@param text string
---@param target string
---@param overwrite boolean
local function write(text, target, overwrite)
  if vim.fn.getftype(target) ~= "" and not overwrite then
    harrop.fail(target .. " exists; use :HarropExport! to replace it")
  elseif pcall(vim.fn.writefile, vim.split(text, "\n"), target, "b") then
    vim.notify("Harrop: wrote " .. target)
  else
    harrop.fail("cannot write " .. target)
  end
end

---@param format string
---@param path? string A file or a folder. By default the theorem's name, beside its file.
---@param overwrite boolean
---@param bare? boolean Without a caption or a preamble.
function M.export(format, path, overwrite, bare)
  local place = protocol.cursor(vim.api.nvim_get_current_win())
  if not place or not EXTENSIONS[format] then
    return harrop.fail(place and "the formats are " .. table.concat(FORMATS, ", ") or "no server runs for this buffer")
  end
  local is_unnamed = require("harrop.unnamed").is_unnamed(0)
  local where = path or is_unnamed and vim.fn.getcwd() or vim.fs.dirname(vim.api.nvim_buf_get_name(0))
  protocol.request(place, "harrop/export", { format = format, bare = bare }, function(err, result)
    if err then
      return harrop.fail(err.message)
    end
    local is_folder = not path or vim.fn.isdirectory(where) == 1
    local target = is_folder and vim.fs.joinpath(where, result.name .. "." .. EXTENSIONS[format]) or where
    write(result.text, target, overwrite)
  end)
end

---@param arguments string All that follows the command.
---@param overwrite boolean
function M.command(arguments, overwrite)
  local rest, bare = (vim.trim(arguments) .. " "):gsub("^%+%+bare%s", "")
  local format, path = parse(rest)
  M.export(format or "", path, overwrite, bare > 0)
end

---@param lead string
---@param line string The command line up to the cursor.
---@return string[]
function M.complete(lead, line)
  if line:gsub("%+%+bare%s", ""):find("Export!?%s+%S+%s") then
    return vim.tbl_map(vim.fn.fnameescape, vim.fn.getcompletion(lead, "file"))
  end
  return vim.tbl_filter(function(format)
    return vim.startswith(format, lead)
  end, vim.startswith(lead, "+") and { "++bare" } or FORMATS)
end

return M
