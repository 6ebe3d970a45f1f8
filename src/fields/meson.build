sources += files('complete.c', 'embed.c', 'maps.c', 'search.c')
