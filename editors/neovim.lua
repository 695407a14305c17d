-- Starts qtrans for the query files below a qtrans.toml. Other .pl and .exp files are more likely Perl and Expect.
local config, client = { name = 'qtrans', cmd = { 'qtrans', 'lsp' } }, nil
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  pattern = { '*.refpath', '*.exp', '*.pl', '*.xml', '*.ids', '*.htm', '*.html', '*mapping.yaml' },
  callback = function(event)
    if vim.fn.findfile('qtrans.toml', vim.fn.escape(vim.fn.fnamemodify(event.file, ':p:h'), ' ,;') .. ';') ~= '' then
      client = vim.lsp.start and vim.lsp.start(config) or client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
      vim.bo[event.buf].omnifunc = 'v:lua.vim.lsp.omnifunc'
    end
  end,
})
