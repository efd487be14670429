import { Duration, type RemovalPolicy, type Stack } from 'aws-cdk-lib/core';
import type { ISecurityGroup, IVpc, SubnetSelection } from 'aws-cdk-lib/aws-ec2';
import type { IEventBus } from 'aws-cdk-lib/aws-events';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import { z } from 'zod';
import { accessSchema } from '../lib/contracts/request/access.ts';
import { MAX_CONCURRENCY } from '../lib/contracts/request/defaults.ts';
import { type Deployment, secretNameSchema } from '../lib/contracts/deployment.ts';
import { CheckCssError } from '../lib/contracts/errors.ts';
import { checkInput } from '../lib/contracts/input-problems.ts';
import type { NetworkRequest } from '../lib/contracts/request/network-request.ts';
import { parseAllowedHost } from '../lib/network/address-rules.ts';
import { findFontFiles } from './font-files.ts';
import { FUNCTIONS } from './function-table.ts';

/** @limit aws Run: {DEFAULT_RUN_HOURS} hours, or `maxRunTime`, then `out-of-time`. */
const DEFAULT_RUN_HOURS = 48;

/**
 * A secret that requests may refer to.
 *
 * @example
 * const shop: AllowedSecret = {
 *   secret: Secret.fromSecretNameV2(stack, 'Shop', 'shop/auditor'),
 *   origins: ['https://shop.example'],
 * };
 */
export interface AllowedSecret {
  secret: ISecret;
  /** The only origins that a request may send it to, such as `https://app.example.com`. */
  origins: string[];
}

/**
 * @example
 * const nightly: ScheduledAudit = { cron: '30 3 * * *', request: { sitemaps: ['https://shop.example/sitemap.xml'] } };
 */
export interface ScheduledAudit {
  /** Minute, hour, day, month and weekday, such as `30 3 * * MON-FRI`. No `L`, `W`, `#`, or day with a weekday. */
  cron: string;
  /** An IANA name. Default: UTC. */
  timeZone?: string;
  request: NetworkRequest;
}

/**
 * @example
 * const props: CheckCssProps = { maxConcurrency: 50, schedules: { nightly }, secrets: { shop } };
 */
export interface CheckCssProps {
  /** The most that a request's `concurrency` can ask for. Default: 8, which fits a new account. */
  maxConcurrency?: number;
  /**
   * The most pages at once, for all runs together. It is reserved from the account's quota, which must be at least 100
   * higher. A page that finds no free place tries again for about two hours. Default: no limit.
   */
  maxTotalConcurrency?: number;
  /** By name. Each run is compared with its schedule's previous one. */
  schedules?: Record<string, ScheduledAudit>;
  /** By the name that a request uses in `{{secret:NAME}}`. */
  secrets?: Record<string, AllowedSecret>;
  /** `HOST` or `HOST:PORT` that the network guard lets through though its address is private. */
  allowedHosts?: string[];
  /** Pages and sitemaps are loaded from inside it. Its subnets need a way to S3. Default: none. */
  vpc?: IVpc;
  /** Default: the VPC's private subnets. */
  vpcSubnets?: SubnetSelection;
  /** Default: a new group that allows all outbound traffic. */
  securityGroups?: ISecurityGroup[];
  /** Font files (ttf, otf, ttc, otc), or folders of them, for text that the built-in Open Sans cannot draw. */
  fonts?: string[];
  /** Days until a run expires. Keep it above the longest gap between a schedule's runs. Default: 45. */
  keepDays?: number;
  /** Memory for `audit-page`. Lambda gives it processor time in proportion. Default: 2048. */
  pageMemoryMb?: number;
  /** A run that takes longer fails. Default: 48 hours. */
  maxRunTime?: Duration;
  /** Default: one month. */
  logRetention?: RetentionDays;
  /** Where finished runs are announced. Default: the account's default bus. */
  eventBus?: IEventBus;
  /** With `DESTROY`, removing the stack empties and deletes the bucket. Default: `RETAIN`. */
  removalPolicy?: RemovalPolicy;
}

const plainPropsSchema = z.object({
  maxConcurrency: z.int().min(1).max(MAX_CONCURRENCY).default(8),
  maxTotalConcurrency: z.int().min(1).optional(),
  fonts: z.array(z.string().min(1)).default([]),
  secrets: z.record(secretNameSchema, z.object({ origins: accessSchema.shape.origins.unwrap().min(1) })).default({}),
  allowedHosts: z.array(z.string()).default([]),
  keepDays: z.int().min(1).default(45),
  pageMemoryMb: z.int().min(1024).max(10_240).default(FUNCTIONS['audit-page'].memoryMb),
});

export interface Settings
  extends
    Omit<z.output<typeof plainPropsSchema>, 'secrets' | 'fonts'>,
    Pick<CheckCssProps, 'vpc' | 'vpcSubnets' | 'securityGroups'>,
    Pick<Deployment, 'secrets'>,
    Required<Pick<CheckCssProps, 'maxRunTime' | 'logRetention'>> {
  fontFiles: string[];
}

/** A name reaches only the stack's own account and region. An ARN without its random ending reaches others too. */
function secretIdOf({ secretFullArn, secretArn, secretName, env }: ISecret, { account, region }: Stack): string {
  const isHere = env.account === account && env.region === region;
  // Secrets Manager would take the end of `prod-secret` for that ending.
  const endsLikeFullArn = /-.{6}$/.test(secretName);
  return secretFullArn ?? (isHere || endsLikeFullArn ? secretName : secretArn);
}

/** The properties, checked and with their defaults. */
export function settingsOf(props: CheckCssProps, stack: Stack): Settings {
  const { secrets, fonts, ...plain } = checkInput(plainPropsSchema, props);
  for (const host of plain.allowedHosts) parseAllowedHost(host);
  const {
    maxRunTime = Duration.hours(DEFAULT_RUN_HOURS),
    logRetention = RetentionDays.ONE_MONTH,
    vpc,
    vpcSubnets,
    securityGroups,
  } = props;
  if (!vpc && (vpcSubnets || securityGroups)) {
    throw new CheckCssError('invalid-request', 'vpcSubnets and securityGroups need the vpc that they belong to.');
  }
  const allowed = Object.entries(props.secrets ?? {}).map(
    ([name, { secret }]) => [name, { id: secretIdOf(secret, stack), origins: secrets[name]?.origins ?? [] }] as const,
  );
  return {
    ...plain,
    maxConcurrency: Math.min(plain.maxConcurrency, plain.maxTotalConcurrency ?? Infinity),
    maxRunTime,
    logRetention,
    vpc,
    vpcSubnets,
    securityGroups,
    secrets: Object.fromEntries(allowed),
    fontFiles: findFontFiles(fonts),
  };
}
