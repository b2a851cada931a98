-- A real Neovim, embedded in this one so that keys are typed as a user types them.
-- HARROP_START chooses how the server is started: lspconfig, enable or setup.
-- HARROP_LAG holds back the answers to Harrop's own requests by so many milliseconds, as a busy machine does.
local root, start = vim.fn.getcwd(), vim.env.HARROP_START
local folder = vim.fn.tempname()
vim.fn.mkdir(folder, "p")

local editor = vim.fn.jobstart({ vim.v.progpath, "--embed", "--headless", "--clean", "-n" }, { rpc = true })

local function lua(code, ...)
  return vim.rpcrequest(editor, "nvim_exec_lua", code, { ... })
end

local function keys(typed)
  vim.rpcrequest(editor, "nvim_input", typed)
end

local function eventually(what, code, ...)
  local arguments = { ... }
  local holds = vim.wait(tonumber(vim.env.HARROP_PATIENCE or "60000"), function()
    return not vim.rpcrequest(editor, "nvim_get_mode").blocking and lua(code, unpack(arguments)) == true
  end, 20)
  assert(holds, what .. "\n" .. lua("return everything()"))
end

local function shows(what, buffer, part)
  local code = [[
    local buffer, part = vim.fn.bufnr((...)), select(2, ...)
    return buffer ~= -1 and text(buffer):find(part, 1, true) ~= nil
  ]]
  eventually(what, code, buffer, part)
end

local function codes_are(what, expected)
  eventually(what, "return codes() == ...", expected)
end

local function start_up()
  lua(
    [[
    local root, lspconfig, start, lag = ...
    vim.opt.runtimepath:append({ root .. "/editors/nvim", lspconfig })
    vim.cmd("runtime! plugin/harrop.lua plugin/lspconfig.lua ftdetect/harrop.lua")
    vim.o.more, vim.o.cmdheight, vim.o.lines = false, 5, 80
    local starts = {
      lspconfig = function() require("lspconfig").harrop.setup({}) end,
      enable = function() vim.lsp.enable("harrop") end,
      setup = require("harrop").setup,
    }
    starts[start]()
    local protocol = require("harrop.protocol")
    local request, ask = protocol.request, protocol.ask
    function protocol.request(place, method, own, handler)
      return request(place, method, own, function(failure, result)
        vim.defer_fn(function() handler(failure, result) end, lag)
      end)
    end
    -- The requests for goals that are neither answered nor cancelled. One to a dead server is only ever cancelled.
    due_goals = {}
    function protocol.ask(place, method, own, answered)
      due_goals[answered] = method == "harrop/goals" or nil
      local function ending(work)
        return function(...)
          due_goals[answered] = nil
          work(...)
        end
      end
      return ending(ask(place, method, own, ending(answered)))
    end
    function text(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") end
    function everything()
      return table.concat(vim.tbl_map(text, vim.fn.tabpagebuflist()), "\n=====\n") .. vim.fn.execute("messages")
    end
    -- The text of the lenses that are drawn.
    function lenses(buffer)
      vim.cmd.redraw()
      local titles = {}
      for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })) do
        for _, chunk in ipairs(mark[4].virt_text or (mark[4].virt_lines or {})[1] or {}) do
          titles[#titles + 1] = chunk[2] == "LspCodeLens" and chunk[1] ~= "" and chunk[1] or nil
        end
      end
      return titles
    end
    function codes()
      local found = vim.tbl_map(function(diagnostic) return diagnostic.code end, vim.diagnostic.get(0))
      table.sort(found)
      return table.concat(found, " ")
    end
    ]],
    root,
    vim.env.HARROP_LSPCONFIG,
    start,
    tonumber(vim.env.HARROP_LAG or "0")
  )
end

local function stop()
  vim.fn.jobstop(editor)
end

return {
  root = root,
  start = start,
  folder = folder,
  lua = lua,
  keys = keys,
  eventually = eventually,
  shows = shows,
  codes_are = codes_are,
  start_up = start_up,
  stop = stop,
}
