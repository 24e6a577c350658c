{1:}{a meta-comment[nested][2:]inner[:2]}{another}a[1];
gluedtogetherverbatim  {text} @;one;
two
three
four averylongidentifierthatischoppedafteritsfiftiethch;
if alpha then beta else gamma;while delta do epsilon;
repeat zeta until eta or theta and iota or kappa and lambda or mu and nu
or xi and omicron or pi write(
'a string that is long enough to need a line of its own, or nearly so');
x:=y<>z<=w>=v..u;done{:1}
