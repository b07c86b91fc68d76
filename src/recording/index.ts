export { type Analysis, type AnalyzedFinding, type AnalyzedNote, type AnalyzedRun, analyze } from './analyze';
export { createRecorder, type Recorder } from './recorder';
