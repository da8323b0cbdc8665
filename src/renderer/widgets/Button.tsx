// Buttons, plain and bound to a command.
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { COMMANDS, type Command, type CommandId } from '../../shared/commands.ts';
import { runCommand, useIsEnabled } from '../store/commands.ts';
import { shortcutLabel } from './shortcuts.ts';

interface ButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon;
  tone?: 'primary' | 'quiet' | 'plain';
  /** The tooltip, and the name of a button that has only an icon. */
  label?: string;
}

export function Button({
  icon: Icon,
  tone,
  label,
  children,
  className = '',
  ...rest
}: ButtonProps): ReactNode {
  const isIconOnly = children === undefined;
  return (
    <button
      type="button"
      className={`button ${tone ?? (isIconOnly ? 'quiet' : 'plain')} ${isIconOnly ? 'icon-only' : ''} ${className}`}
      aria-label={isIconOnly ? label : undefined}
      title={label}
      {...rest}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function CommandButton({ command, label, ...rest }: ButtonProps & { command: CommandId }): ReactNode {
  const { label: ownLabel, shortcut }: Command = COMMANDS[command];
  const name = label ?? ownLabel.replace('…', '');
  return (
    <Button
      label={name}
      title={shortcut ? `${name} (${shortcutLabel(shortcut)})` : name}
      disabled={!useIsEnabled(command)}
      onClick={() => runCommand(command)}
      {...rest}
    />
  );
}
