if not vim.b.did_ftplugin then
  require('litweb').ftplugin()
end
