vim.api.nvim_create_user_command("HarropGoals", function()
  require("harrop.goals").toggle()
end, { desc = "Open or close the goals at the cursor" })

vim.api.nvim_create_user_command("HarropAdmissible", function()
  require("harrop.study").ask()
end, { desc = "Prove or refute the structural properties of the calculus at the cursor" })

vim.api.nvim_create_user_command("HarropExport", function(command)
  require("harrop.export").command(command.args, command.bang)
end, {
  desc = "Export the proof at the cursor",
  nargs = "*",
  bang = true,
  complete = function(lead, line, cursor)
    return require("harrop.export").complete(lead, line:sub(1, cursor))
  end,
})

vim.api.nvim_create_user_command("HarropMove", function(command)
  require("harrop.move").move(command.args)
end, { desc = "Move this file, and mend the imports", nargs = 1, complete = "file" })

for name, direction in pairs({ HarropNextHole = "next", HarropPreviousHole = "previous" }) do
  vim.api.nvim_create_user_command(name, function()
    require("harrop.places").hole(direction --[[@as "next"|"previous"]])
  end, { desc = "Go to the " .. direction .. " hole" })
end

vim.api.nvim_create_user_command("HarropRestart", function()
  require("harrop.server").restart()
end, { desc = "Start the server again" })

for name, link in pairs({
  HarropTitle = "Title",
  HarropBar = "Comment",
  HarropNote = "Comment",
  HarropProved = "DiagnosticOk",
  HarropHole = "DiagnosticInfo",
  HarropError = "DiagnosticError",
  HarropNotConstructive = "DiagnosticWarn",
  HarropCurrent = "Visual",
  HarropBlamed = "DiagnosticUnderlineWarn",
}) do
  vim.api.nvim_set_hl(0, name, { link = link, default = true })
end
