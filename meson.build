project('galois', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release'])

cc = meson.get_compiler('c')
add_project_arguments('-D_POSIX_C_SOURCE=200809L',
  '-DGAL_VERSION="@0@"'.format(meson.project_version()),
  language: 'c')

# GCC 11 and later misjudge the size of FLINT's one-element array types after inlining.
if cc.get_id() == 'gcc' and cc.version().version_compare('>=11')
  add_project_arguments('-Wno-stringop-overflow', '-Wno-stringop-overread', language: 'c')
endif

if cc.sizeof('long') != 8 or cc.sizeof('void *') != 8
  error('galois needs a 64-bit system, on which a long has 64 bits')
endif

# FLINT has a pkg-config file from 3.0 on.
flint = dependency('flint', method: 'pkg-config', include_type: 'system', required: false)
if not flint.found()
  flint = cc.find_library('flint', has_headers: 'flint/flint.h')
endif

nauty = dependency('nauty', 'libnauty', method: 'pkg-config', include_type: 'system', required: false)
if not nauty.found()
  nauty = cc.find_library('nauty')
endif
# nauty's headers include each other by bare names, and may lie in folders nauty/ of the search path.
fs = import('fs')
nauty_folders = []
if not cc.check_header('nausparse.h', dependencies: nauty)
  search = run_command(cc.cmd_array(), get_option('c_args'), '-E', '-v', '-xc', '/dev/null', check: true)
  foreach line : search.stderr().split('\n')
    if line.startswith(' /') and not line.contains(' -') and fs.is_dir(line.strip() / 'nauty')
      nauty_folders += '-isystem' + line.strip() / 'nauty'
    endif
  endforeach
  cc.check_header('nausparse.h', args: nauty_folders, dependencies: nauty, required: true)
endif

zlib = dependency('zlib')
deps = [
  flint,
  cc.find_library('mpfr'),
  dependency('gmp'),
  nauty,
  declare_dependency(compile_args: nauty_folders),
  zlib,
  dependency('threads'),
  cc.find_library('m'),
]
includes = include_directories('.', 'src')

# Each folder adds its files to `sources`, and uses only those before it (tools/check-layers).
sources = []
subdir('groupdata')
subdir('src/base')
subdir('src/numbers/multiply')
subdir('src/numbers/lattice')
subdir('src/numbers/poly')
subdir('src/numbers/padic')
subdir('src/numbers/complex')
subdir('src/numbers/reduce')
subdir('src/groups/perm')
subdir('src/groups/tower')
subdir('src/groups/labels')
subdir('src/groups/names')
subdir('src/groups/subgroups')
subdir('invariants')
subdir('src/subfields')
subdir('src/descent')
subdir('src/over/oracle')
subdir('src/over/rationals')
subdir('src/over/rationals/embeddings')
subdir('src/over/parameter')
subdir('src/fields')
subdir('src/certificate')
subdir('src/fields/radicals')
subdir('src/over/numberfield')
subdir('src/io/read')
subdir('src/io/write')
subdir('src/api')

core = static_library('galois-core', sources,
  include_directories: includes,
  dependencies: deps,
  gnu_symbol_visibility: 'hidden',
  pic: true)
core_dep = declare_dependency(link_with: core, include_directories: includes, dependencies: deps)

subdir('src/cli')
# Loading two more shared libraries would take longer than most answers do.
archives = []
helpers = [[nauty, 'nauty', 'nauty_check'], [zlib, 'z', 'inflate']]
foreach helper : get_option('static_helpers') ? helpers : []
  if helper[0].type_name() != 'pkgconfig'
    continue
  endif
  folder = helper[0].get_variable(pkgconfig: 'libdir', default_value: '')
  archive = folder / 'lib' + helper[1] + '.a'
  if fs.is_file(archive) and cc.links(
      'char @0@(void); int main(void) { return @0@(); }'.format(helper[2]), args: archive)
    archives += archive
  endif
endforeach

galois = executable('galois', command_sources,
  c_args: command_args,
  link_args: archives,
  dependencies: core_dep,
  install: true)

# The command has the core built in, so it starts faster and needs no library path.
exports = meson.current_source_dir() / 'src/api/exports.map'
library = shared_library('galois',
  link_whole: core,
  dependencies: deps,
  link_args: cc.get_supported_link_arguments('-Wl,--version-script=' + exports),
  link_depends: exports,
  version: '0.1.0',
  install: true)
import('pkgconfig').generate(name: 'galois',
  description: 'Galois groups and subfields of polynomials',
  libraries: ['-L${libdir}', '-lgalois'])
install_headers('src/galois.h')
install_man('docs/galois.1')
install_data('bindings/gp/galois.gp', 'bindings/gap/galois.g')

subdir('tools')
subdir('tests')
