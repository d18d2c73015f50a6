-- Edits a file of each language through Neovim's own client. `.ci/neovim.sh` runs this, after the
-- lines that docs/editors.md gives.

local PATIENCE_MS = 30000

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

local function await(what, holds)
  assert(vim.wait(PATIENCE_MS, holds, 10), "waited in vain for " .. what)
end

local function line(number)
  return vim.fn.getline(number)
end

local function open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd("edit " .. name)
  await("the server", function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client ~= nil and client.initialized
  end)
end

--- Waits until the diagnostics mark exactly these pieces of text.
local function await_marks(expected)
  await("diagnostics at " .. vim.inspect(expected), function()
    local marked = vim.tbl_map(function(found)
      return line(found.lnum + 1):sub(found.col + 1, found.end_col)
    end, vim.diagnostic.get(0))
    return vim.deep_equal(marked, expected)
  end)
end

local function move_to(number, text)
  vim.api.nvim_win_set_cursor(0, { number, line(number):find(text, 1, true) - 1 })
end

local function await_cursor(number, text)
  local place = { number, line(number):find(text, 1, true) - 1 }
  await("a jump to " .. text, function()
    return vim.deep_equal(vim.api.nvim_win_get_cursor(0), place)
  end)
end

local function ask(method, params)
  params = params or vim.lsp.util.make_position_params()
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS)))
  return assert(reply.result, vim.inspect(reply))
end

local function field(name, items)
  return vim.tbl_map(function(item)
    return item[name]
  end, items)
end

local function edit_while()
  open("a.while", {
    "def twice(n) { return 2 * n }",
    'write "é😀"; größe := 1;',
    'write "😀", twice(große)',
  })
  await_marks({ "große" })

  -- Take the first quick fix, where a user would choose from a menu.
  vim.ui.select = function(items, _, choose)
    choose(items[1])
  end
  move_to(3, "große")
  vim.lsp.buf.code_action()
  await_marks({})
  expect(line(3), 'write "😀", twice(größe)')

  move_to(3, "größe")
  vim.lsp.buf.definition()
  await_cursor(2, "größe")
  vim.lsp.buf.rename("size")
  await("the rename", function()
    return line(2) == 'write "é😀"; size := 1;' and line(3) == 'write "😀", twice(size)'
  end)
  expect(field("name", ask("documentSymbol")), { "twice", "size" })

  vim.fn.append(3, "; if (tw")
  await("a syntax error", function()
    return #vim.diagnostic.get(0) == 1
  end)
  move_to(4, "w")
  expect(vim.list_slice(field("label", ask("completion")), 1, 3), { "twice", "size", "len" })
end

local function edit_jasmin()
  open("A.j", {
    ".class public A",
    ".super java/lang/Object",
    ".method public static f()I",
    "  .limit stack 1",
    "  .limit locals 0",
    "  goto End",
    "End:",
    '  ldc "😀"',
    "  ireturn",
    ".end method",
  })
  await_marks({ "ireturn" })
  vim.fn.setline(8, "  ldc 1")
  await_marks({})

  move_to(6, "End")
  vim.lsp.buf.definition()
  await_cursor(7, "End")
  move_to(9, "ireturn")
  expect(ask("hover").contents.value, "Pops an int, and returns it to the caller.")
  local whole = vim.lsp.util.make_given_range_params({ 1, 0 }, { 10, 0 })
  expect(field("label", ask("inlayHint", whole)), { "[]", "[int]", "[]" })
end

local function edit_brainfuck()
  open("a.bf", { "😀 +[-]] [" })
  await_marks({ "]", "[" })
end

local passed, failure = xpcall(function()
  edit_while()
  edit_jasmin()
  edit_brainfuck()
  expect(#vim.lsp.get_active_clients(), 1)
end, debug.traceback)
io.stderr:write("\n", passed and "the language server works in Neovim" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
