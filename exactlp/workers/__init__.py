"""Work in other processes: children of this one, or those of a Dask cluster."""
