aliases:
  loc: stats --top 3
  next: version bump minor --dry-run
hooks:
  before: [./hooks/timing.ts#start]
  after: [./hooks/timing.ts#report]
defaults:
  todo:
    marker: [TODO, FIXME]
envFiles: [.env, .env.local]
settings:
  release:
    bump: minor
