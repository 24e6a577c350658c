Anything outside a change is a remark.
@x and so is the rest of this line

second;
third;
@y
replaced;
@z
@X
second;
@Y
@Z
@x
fifth
@y
fifth;
@ @p added
@z
