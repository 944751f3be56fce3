-- Opens $NET, and prints its errors and the hover on its transition `small` as JSON.
local patience = 120000

-- Debian 12 has Neovim 0.7, which lacks only this convenience.
vim.lsp.start = vim.lsp.start or function(config)
  vim.lsp.buf_attach_client(0, vim.lsp.start_client(config))
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function look()
  vim.cmd("edit " .. vim.fn.fnameescape(vim.env.NET))
  assert(vim.wait(patience, function() return #errors() > 0 end), "no diagnostics came")
  local diagnostics = vim.tbl_map(function(found)
    return { code = found.code, text = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }
  end, errors())

  assert(vim.fn.search([[id="\zssmall]]) > 0, "the net has no transition `small`")
  local at = vim.lsp.util.make_position_params(0, "utf-16")
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/hover", at, patience)))
  io.stdout:write(vim.fn.json_encode({ diagnostics = diagnostics, hover = answer.result.contents.value }))
end

local ok, failure = pcall(look)
if not ok then
  io.stderr:write(tostring(failure))
end
vim.cmd(ok and "quitall!" or "cquit")
