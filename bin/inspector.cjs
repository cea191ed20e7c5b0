// The helper process that describes command files.
void require('../dist/launch.cjs').launch('inspector.cjs').inspect()
