" Colours for a web. Each part is a region with `keepend`, so that the start of a section ends
" whatever is open in it.

if exists('b:current_syntax')
  finish
endif

let s:languages = luaeval("require('litweb.detect').languages(0)")
let s:is_rust = s:languages.code ==# 'rust'

if s:is_rust
  syntax include @webRust syntax/rust.vim
  unlet! b:current_syntax
  let s:section = '^@\%([ \t*]\|$\)'
  let s:code = '\S\@1<!@[dDfFpP]\S\@!\|@<\%(@@\|[^@]\)*@>\s*+\==\|\%(^\|^@ \)\@2<=@<\%(.*@>\)\@!'
  let s:name = '[[:alnum:]_$]\@1<!@<\|@<\ze.*@>'
else
  let s:section = '@\%([ \t*]\|$\)'
  let s:code = '@[dDfFpP<]'
  let s:name = '@<'
endif
let s:file = '@(\%(.*@>\s*+\==\)\@='
" In a change file, the next marker ends a part too.
let s:marker = &filetype ==# 'webchange' ? '\|^@[xXyYzZ]' : ''

" Defines a region that ends before `end`, a section or a marker, unless a contained item hides that.
function! s:Part(name, start, end, options) abort
  execute printf('syntax region %s %s end=/\%%(%s%s%s\)\@=/ %s', a:name, a:start, s:section, s:marker, a:end, a:options)
endfunction

syntax case match
syntax spell notoplevel
syntax cluster webProseItems contains=webAtSign,webInclude,webControlText,@Spell
syntax cluster webCodeItems contains=webAtSign,webInclude,webControlText,webControl,webDefine,webModule

if s:languages.prose ==# 'tex'
  syntax match webTexCommand /\\\%(\a\+\|[^@|]\)/ contained
  syntax match webTexComment /%\%(@@\|[^@]\)*/ contained
  syntax match webFormula /\$\$\=[^$@]\+\$\$\=/ contained
  syntax cluster webProseItems add=webTexCommand,webTexComment,webFormula,webSpan
  if s:is_rust
    syntax match webSpan /|[^|]*|\|`[^`']\+`/ contained
  else
    " A bar that is never closed must not hide the code after it.
    call s:Part('webSpan', 'start=/|/', '\|^@[dDfFpP(]\|^@<.*@>\s*+\==\|^\s*$', 'end=/|/ contained contains=webAtSign,webModule,webString')
  endif
else
  syntax match webEmphasis /\*\S\@=[^*@`]\+\S\@1<=\*\|\<_[^_@`]\+_\>/ contained
  syntax match webStrong /\*\*\S\@=[^*@`]\+\*\*/ contained
  syntax match webHeading /^#\{1,6} [^@]*/ contained
  syntax match webSpan /[`\\]\@1<!\(`\+\)`\@!.\{-}`\@1<!\1`\@!/ contained
  call s:Part('webFence', 'start=/^[ \t>]*\z(```\+\|\~\~\~\+\)[^`]*$/', '', 'end=/^[ \t>]*\z1[`~]*\s*$/ contained')
  syntax cluster webProseItems add=webEmphasis,webStrong,webHeading,webSpan,webFence
endif

if s:is_rust
  syntax cluster webProseItems add=webModule
  syntax cluster webCodeItems add=@webRust
  syntax match webControl /\S\@1<!@[pP]\S\@!\|@&\|@!\w\@=\|\%(@>\)\@2<=@;/ contained
  syntax match webDefine /\S\@1<!@[dDfF]\s\@=/ contained nextgroup=webMacro skipwhite
  syntax match webControlText /@[.:^]\%(@@\|[^@]\)*@>/ contained
else
  syntax case ignore
  syntax keyword webKeyword contained begin case do downto else end for goto if of repeat then to until while with
  syntax keyword webKeyword contained and div in mod not or const function label procedure program type var
  syntax keyword webType contained array boolean char file integer packed real record set text
  syntax keyword webNumber contained false nil true
  syntax case match
  syntax match webControl /@[^ \t*(]/ contained
  syntax match webDefine /@[dDfF]/ contained nextgroup=webMacro skipwhite
  syntax match webControlText /@[.:^tT=]\%(@@\|[^@]\)*@>/ contained
  syntax match webNumber /@'\o\+\|@"\x\+\|@\$\|\<\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=/ contained
  syntax match webString /'[^']*'\|"[^"]*"/ contained
  syntax match webCommentEscape /\\[^@]\|@[@{}]/ contained transparent contains=NONE
  call s:Part('webComment', 'start=/{/', '', 'end=/}/ contained contains=webComment,webCommentEscape,@Spell')
  syntax cluster webCodeItems add=webKeyword,webType,webNumber,webString,webComment
endif

syntax match webMacro /\h\w*/ contained
syntax match webAtSign /@@/ contained
syntax match webInclude /^@[iI]\s.*/ contained
syntax match webLanguage /^@[lL]\s.*/ contained
syntax match webTitle /\%(@\*\)\@2<=\%(@@\|[^.@]\)\+\.\=/ contained
call s:Part('webModule', 'start=/' . s:name . '/ skip=/@@/', '', 'end=/@>\%(\s*+\==[=>]\@!\)\=/ contained containedin=rustMacroRepeat,rustAttribute')

" Prose has no `keepend`: a span or a fence hides the control codes in it, and ends at a section itself.
let s:before_code = '\|' . s:code . '\|' . s:file
let s:code_options = 'keepend contains=@webCodeItems'
if &filetype ==# 'webchange'
  " The old or new lines may start in code, or in prose: TeX, or five plain words in a row.
  let s:prose_line = '[%\\]\|\%(\%(\%(begin\|then\|else\|do\|div\|mod\|goto\|var\)\>\)\@![A-Za-z'']\+[,.]\= \+\)\{4}\a'
  syntax match webMarker /^@[xXyY]/ nextgroup=webRemark
  syntax match webRemark /.*/ contained
  call s:Part('webCode', 'start=/^\%(@[xXyY]\|@\%([ \t*]\|$\)\)\@!./', '\|^' . s:file, s:code_options)
  call s:Part('webProse', 'start=/^\%(' . s:prose_line . '\|@[lL]\s\)/', s:before_code, 'contains=@webProseItems,webLanguage')
else
  " Limbo, or the code that an included file may start with.
  call s:Part('webProse', 'start=/\%^/', s:before_code, 'contains=@webProseItems,webLanguage')
  if s:is_rust && search('^@\%([lL]\s\|[ \t*]\|$\)', 'cnw') == 0
    call s:Part('webCode', 'start=/\%^/', '', s:code_options)
  endif
endif
call s:Part('webCode', 'start=/' . s:code . '/', s:is_rust ? '\|^' . s:file : '\|' . s:file, (s:is_rust ? s:code_options : 'contains=@webCodeItems'))
call s:Part('webProse', 'matchgroup=webControl start=/' . substitute(s:section, '\\%(.*', '\\%(\\*\\|\\S\\@!\\)', '') . '/ matchgroup=NONE', s:before_code, 'contains=@webProseItems,webTitle')
execute 'syntax region webFile matchgroup=webControl start=/@(.\{-}@>\s*+\==/ matchgroup=NONE end=/\%(^@\%([ \t*]\|$\)' . s:marker . '\)\@=/ keepend contains=webAtSign,webInclude,webModule'

syntax sync clear
if &filetype ==# 'webchange'
  syntax region webRemark start=/\%^\%(@[xX]\)\@!/ matchgroup=webMarker start=/^@[zZ]/ matchgroup=NONE end=/^\%(@[xX]\)\@=/
  syntax sync fromstart
else
  syntax sync match webSync grouphere NONE /^\%(@\%([ \t*]\|$\)\)\@=/
  syntax sync minlines=1
endif

highlight default link webControl PreProc
highlight default link webDefine webControl
highlight default link webLanguage webControl
highlight default link webInclude Include
highlight default link webAtSign SpecialChar
highlight default link webControlText SpecialComment
highlight default link webModule Special
highlight default link webMacro Function
highlight default link webTitle Title
highlight default link webHeading Title
highlight default link webMarker Title
highlight default link webRemark Comment
highlight default link webTexCommand Statement
highlight default link webTexComment Comment
highlight default link webFormula Constant
highlight default link webSpan Identifier
highlight default link webFence webSpan
highlight default link webKeyword Keyword
highlight default link webType Type
highlight default link webNumber Number
highlight default link webString String
highlight default link webComment Comment
highlight default webEmphasis cterm=italic gui=italic
highlight default webStrong cterm=bold gui=bold

let b:current_syntax = 'web'
