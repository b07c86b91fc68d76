export { type Analysis, type AnalyzedFinding, type AnalyzedRun, analyze } from './analyze';
export { createRecorder, type Recorder } from './recorder';
