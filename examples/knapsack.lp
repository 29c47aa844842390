\ Which crates go in the van? The figures are made up.
Maximize
 value: 10 tools + 13 books + 7 lamps + 8 rugs
Subject To
 weight: 4 tools + 6 books + 4 lamps + 5 rugs <= 12
Binaries
 tools books lamps rugs
End
