"""The search on several jobs: `lending` decides who grows what, and `loans` carries it out."""
