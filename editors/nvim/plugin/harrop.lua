vim.api.nvim_create_user_command("HarropGoals", function()
  require("harrop.goals").toggle()
end, { desc = "Open or close the goals at the cursor" })

vim.api.nvim_create_user_command("HarropExport", function(command)
  require("harrop.export").export(command.fargs[1] or "", command.fargs[2], command.bang)
end, {
  desc = "Export the proof at the cursor",
  nargs = "+",
  bang = true,
  complete = function()
    return { "latex", "svg", "json" }
  end,
})

for name, link in pairs({
  HarropTitle = "Title",
  HarropBar = "Comment",
  HarropHole = "DiagnosticInfo",
  HarropError = "DiagnosticError",
  HarropNotConstructive = "DiagnosticWarn",
  HarropCurrent = "Visual",
}) do
  vim.api.nvim_set_hl(0, name, { link = link, default = true })
end
