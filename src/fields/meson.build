sources += files('complete.c', 'embed.c', 'maps.c', 'search.c')
sources += files('basis.c', 'chain.c', 'link.c', 'fixed.c', 'roots.c', 'subgroups.c')
sources += files('decimal.c', 'numbering.c')
