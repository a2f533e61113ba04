std = "lua54"
max_line_length = 120
exclude_files = { "build*/**", "results/**" }
files["lua/types"] = { unused_args = false, unused = false }
