import { Duration, RemovalPolicy } from 'aws-cdk-lib/core';
import { BlockPublicAccess, Bucket, BucketEncryption } from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';
import { acknowledge } from './acknowledge.ts';

export function createBucket(scope: Construct, keepDays: number, removalPolicy = RemovalPolicy.RETAIN): Bucket {
  // `schedules/` does not expire: it holds one small file for each schedule.
  const daysByFolder = { 'audits/': keepDays, 'keys/': keepDays, 'runs/': keepDays, 'work/': keepDays, 'pages/': 1 };
  const bucket = new Bucket(scope, 'Bucket', {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    encryption: BucketEncryption.S3_MANAGED,
    enforceSSL: true,
    lifecycleRules: [
      ...Object.entries(daysByFolder).map(([prefix, days]) => ({ prefix, expiration: Duration.days(days) })),
      { abortIncompleteMultipartUploadAfter: Duration.days(1) },
    ],
    removalPolicy,
    autoDeleteObjects: removalPolicy === RemovalPolicy.DESTROY,
  });
  acknowledge(bucket, ['S1'], 'Only these functions use the bucket, and the API logs each link that it gives out.');
  return bucket;
}
