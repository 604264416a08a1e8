import { Body, Controller, Module, Post } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { compile, Rule, RuleBaseModule, ValidateRequest } from 'nestjs-rulebase';
import { TypeOrmDatabase } from 'nestjs-rulebase/typeorm';
import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity('users')
class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ unique: true }) email!: string;
}

@Controller()
class UserController {
  constructor(private readonly dataSource: DataSource) {}

  @Post('users')
  @ValidateRequest({ email: ['required|email', Rule.unique(User, 'email')] })
  create(@Body() user: { email: string }) {
    return this.dataSource.getRepository(User).save(user);
  }

  @Post('look-ups')
  async lookUp(@Body() body: unknown) {
    const schema = compile(
      { 'ids.*': 'exists:users,id' },
      { database: new TypeOrmDatabase(this.dataSource) },
    );
    const { errors } = await schema.validate(body);
    return errors?.issues.map(({ path }) => path);
  }
}

@Module({
  imports: [
    TypeOrmModule.forRoot({ type: 'sqljs', entities: [User], synchronize: true }),
    RuleBaseModule.forRoot(),
  ],
  controllers: [UserController],
})
export class AppModule {}
