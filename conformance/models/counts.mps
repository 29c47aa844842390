NAME
ROWS
 N  obj
 L  whole
 L  decimal
 L  leak
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    n         whole                1
    m         whole                1
    p         decimal            0.5
    MARKER    'MARKER'                 'INTEND'
    x         leak                 1
    MARKER    'MARKER'                 'INTORG'
    on        leak          -1000000
    q         obj                  0
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       whole          2000000
    RHS       decimal        1000000
BOUNDS
 PL BND       n
 PL BND       m
 PL BND       p
 PL BND       on
 UP BND       q              3000001
ENDATA
