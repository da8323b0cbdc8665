// A question with a few answers.
import { openDialog } from '../store/dialogs.ts';
import { Button } from './Button.tsx';
import { Dialog } from './Dialog.tsx';

interface Question<Answer> {
  title: string;
  message: string;
  /** The last is the default. Cancel is always offered, and gives undefined. */
  answers: Answer[];
}

export function askQuestion<const Answer extends string>(
  question: Question<Answer>,
): Promise<Answer | undefined> {
  const { title, message, answers } = question;
  return openDialog<Answer>((close) => (
    <Dialog
      title={title}
      onDismiss={close}
      buttons={answers.map((answer) => (
        <Button
          key={answer}
          onClick={() => close(answer)}
          {...(answer === answers.at(-1) && { tone: 'primary', 'data-main': true })}
        >
          {answer}
        </Button>
      ))}
    >
      <p>{message}</p>
    </Dialog>
  ));
}
