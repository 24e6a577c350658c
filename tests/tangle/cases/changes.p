{1:}first;replaced;fourth;fifth;{:1}{2:}added{:2}
