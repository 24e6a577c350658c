{1:}while true do table[2*(9)]:=table[2*(9)]+1;-97;definedafterwards;
one(a,rest)two(b);c:=c+1;d:=d+1:=d:=d+2;f(g(h)):=f(g(h))+1;')':=')'+1;
:=+1;table[2*(a[1])];#;{2:}e:=e+1{:1}
