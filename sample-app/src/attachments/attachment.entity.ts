import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** A product's photo, manual or size chart. */
@Entity('attachments')
export class Attachment {
  @PrimaryGeneratedColumn() id!: number;
  @Column() productId!: number;
  @Column() title!: string;
  @Column() mimeType!: string;
  @Column() size!: number;
  @Column() path!: string;
}
