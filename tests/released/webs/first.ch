@x
write(' unchanged');
@y
write(' once');
@z
