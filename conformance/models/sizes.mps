NAME
ROWS
 N  obj
 G  side
 E  terms
 L  tiny
 L  unit
COLUMNS
    a         side                 1
    b         side                 1
    c         terms                1
    d         terms               -1
    e         tiny             0.001
    f         unit              1000
    g         obj                  0
RHS
    RHS       side              2000
BOUNDS
 UP BND       g                  500
ENDATA
