@x
write(' once');
@y
write(' twice');
@z
