@x
@<Part@>=old
@y
@<Part@>=new
@z
@x
@ Four, replaced whole.
@y
@ Four, with |new| words.
@z
@x
@ Six, deleted.
@y
@z
