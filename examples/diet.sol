Optimal - objective value       4.6720402
      0 energy              2000            0.0015909091
      1 protein               95            0.0097780127
      2 calcium              900           0.00062367865
      0 oats            7.482382                       0
      1 milk           2.0155039                       0
      2 beans          2.7642706                       0
      3 bread                  0            0.0056553911
