NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  r1
 L  r2
COLUMNS
    x1        obj                  4
    x1        r1                   1
    x1        r2                   3
    x2        obj                  1
    x2        r1                   4
    x2        r2                  -1
    x3        obj                  3
    x3        r2                   1
RHS
    RHS       obj                 -7
    RHS       r1                   1
    RHS       r2                   3
ENDATA
