" A change file has the colours of a web, between markers that end whatever is open.
execute 'source' fnameescape(expand('<sfile>:h') . '/web.vim')
