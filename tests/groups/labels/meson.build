unit_tests += [['transgrp', files('t-transgrp.c'), 'quick']]
unit_tests += [['damage', files('t-damage.c'), 'quick']]

t_labels = executable('t-labels', 't-labels.c', dependencies: core_dep, build_by_default: false)
label_folder = meson.project_source_root() / 'groupdata/labels'
foreach entry : [
  ['labels', t_labels, ['110'], 'standard'],
  ['labels-all', t_labels, ['1000000'], 'extreme'],
  ['labels-current', make_labels, ['check', label_folder, '4', '23'], 'standard'],
  ['labels-current-all', make_labels, ['check', label_folder, '24', '47'], 'extreme'],
]
  test(entry[0], entry[1], args: entry[2], suite: entry[3], timeout: 3600)
endforeach
