@x
begin n:=2;
@y
begin n:=3;
@z
