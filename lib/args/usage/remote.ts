import type { CommandUsage } from './usage.ts';

export const fetchUsage: CommandUsage = {
  synopsis: 'SERVICE ID [DIR]',
  description: 'Download a run from a service or from AWS, once it has ended',
  argumentCount: [2, 3],
  options: {},
  examples: ['check-css fetch http://127.0.0.1:8080 0mxwwrrkw-b3a77fb6b529 out', 'check-css report out'],
};

export const doctorUsage: CommandUsage = {
  synopsis: 'SERVICE PAGE',
  description: 'Try a service or an AWS deployment on one page, and name what is wrong',
  argumentCount: [2, 2],
  options: {},
  examples: ['check-css doctor https://a1b2c3d4e5.execute-api.eu-west-1.amazonaws.com https://shop.example/'],
};
