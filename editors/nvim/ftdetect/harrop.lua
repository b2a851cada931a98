vim.filetype.add({ extension = { hrp = "harrop" } })
