"""The bundled scenarios, as TOML files beside this one."""
