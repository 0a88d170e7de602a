project = "resource-discovery"
root_doc = "resource-discovery"
highlight_language = "none"
