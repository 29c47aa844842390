NAME
ROWS
 N  obj
 G  ab
 G  bc
 G  ca
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    a         obj                  1
    a         ab                   1
    a         ca                   1
    b         obj                  1
    b         ab                   1
    b         bc                   1
    c         obj                  1
    c         bc                   1
    c         ca                   1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       ab                   1
    RHS       bc                   1
    RHS       ca                   1
BOUNDS
 PL BND       a
 PL BND       b
 PL BND       c
ENDATA
