"""The catalogue, permissions, history and search. `store` is Git, `index` is Parquet."""
