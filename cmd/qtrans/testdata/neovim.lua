-- Edits a path as a user would, with the set-up of editors/neovim.lua. It prints what it sees at each step.
local function text() return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '|') end

local function codes()
  local all = vim.tbl_map(function(d) return string.format('%d:%d %s', d.lnum + 1, d.col + 1, d.code) end, vim.diagnostic.get(0))
  table.sort(all)
  return table.concat(all, ', ')
end

local function after(step, observe, act)
  local before = observe()
  act()
  assert(vim.wait(60000, function() return observe() ~= before end, 5), step .. ' changed nothing')
  io.stdout:write(step, ': ', observe(), '\n')
end

local function keys(typed) vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), 'tx!', false) end

local function edit()
  after('open', codes, function() vim.cmd('edit query.refpath') end)

  -- Insert mode lasts until the menu has come, and its first entry is taken.
  local timer = vim.loop.new_timer()
  timer:start(5, 5, vim.schedule_wrap(function()
    if vim.fn.pumvisible() == 1 and timer:is_active() then
      timer:stop()
      vim.api.nvim_input('<C-n><C-y><Esc>')
    end
  end))
  vim.o.completeopt = 'menuone,noselect'
  after('complete', codes, function() keys('gg0f.2la<C-x><C-o>') end)
  io.stdout:write(text(), '\n')

  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  after('fix', codes, function()
    vim.api.nvim_win_set_cursor(0, { 2, 0 })
    vim.lsp.buf.code_action()
  end)
  after('format', text, vim.lsp.buf.format or vim.lsp.buf.formatting_sync)
end

local ok, failure = pcall(edit)
if not ok then io.stdout:write(failure, '\n') end
vim.cmd(ok and 'qall!' or 'cquit')
