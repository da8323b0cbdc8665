// Highlights a trigger, in Overscope's language or in Vivado's.
import { StreamLanguage } from '@codemirror/language';
import { isVivado } from '../../../shared/trigger/parse.ts';

const OWN_WORDS =
  /^(when|else|always|then|no|within|for|occurs|inside|cycles?|times?|signed|trigger|mark|pause|stay|storing)$/;
/** A signal may be called one of these, so they are words of the language only before a name. */
const NAMING_WORDS = /^(state|goto|counter|timer|flag|variable|start|stop|set|clear)$/;
const BEFORE_NAME = /^\s+(?!(then|for|occurs|inside|within)\b)[a-z_[]/i;
const VIVADO_WORDS =
  /^(state|if|then|elseif|else|endif|goto|trigger|(set|clear)_flag|(increment|reset)_counter)$/i;

interface Reading {
  /** Unknown until the first token. */
  vivado?: boolean;
  inComment: boolean;
  namesState: boolean;
}

export const triggerLanguage = StreamLanguage.define<Reading>({
  startState: () => ({ inComment: false, namesState: false }),
  token(stream, reading) {
    if (stream.eatSpace()) return null;
    const vivado = (reading.vivado ??= isVivado(stream.string));
    if (reading.inComment || (!vivado && stream.match('/*'))) {
      reading.inComment = !stream.match(/^.*?\*\//);
      if (reading.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.match(vivado ? /^#.*/ : /^\/\/.*/)) return 'comment';
    if (stream.match(/^"(\\.|[^"\\])*"?/)) return 'string';
    if (stream.match(/^(\d*'[\w?]*|\d\w*)/)) return 'number';
    if (!stream.match(vivado ? /^[\w$./]+/ : /^([\w$.]+|\\\S+)/)) {
      stream.next();
      return null;
    }

    const [word, isState] = [stream.current(), reading.namesState];
    const isNaming = NAMING_WORDS.test(word) && !!stream.match(BEFORE_NAME, false);
    const isKeyword = !isState && (vivado ? VIVADO_WORDS.test(word) : isNaming || OWN_WORDS.test(word));
    reading.namesState = isKeyword && /^(state|goto)$/i.test(word);
    if (isKeyword) return 'keyword';
    return isState || stream.peek() === '(' || word.startsWith('$') ? 'def' : null;
  },
});
