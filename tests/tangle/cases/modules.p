{1:}program demo;{2:}var a:integer;{:2}{4:}b:char;{:4}begin{3:}a:=1;
{5:}{:5}{:3}end.{:1}{7:}more{:7}
